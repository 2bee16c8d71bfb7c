"""The radio's audio, through a sound card or through pipes."""
