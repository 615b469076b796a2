"""The type of every result. They are `TypedDict`s, so at run time a result is a plain dictionary."""
