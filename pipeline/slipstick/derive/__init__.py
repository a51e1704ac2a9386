"""What a derivation is, how one is loaded, and the code that is generated from it."""
