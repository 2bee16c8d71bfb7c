"""The watch receiver of `seacall run --sdr`."""
