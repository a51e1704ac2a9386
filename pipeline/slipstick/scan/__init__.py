"""The text of a document to claims, a draft spec and coverage."""
