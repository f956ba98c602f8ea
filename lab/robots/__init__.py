"""Robot bidders. Each turns what its seat sees into a sheet, which is checked like anyone's."""
