"""Tables as people export them: delimited text, Excel and Parquet."""
