"""Records in and out as spreadsheets."""
