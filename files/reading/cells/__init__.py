"""What single cells mean: amounts, lots and names."""
