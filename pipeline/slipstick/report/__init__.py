"""Results to what people read. Nothing here looks at a spec."""
