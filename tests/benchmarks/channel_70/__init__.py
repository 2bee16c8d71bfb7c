"""Channel 70 from IQ, beside a discriminator alone and beside minimodem."""
