"""The one reader of CSV tables, as people, spreadsheets and instruments save them."""
