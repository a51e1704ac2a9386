"""Whether specs are a faithful and complete transcription of a document's numbers."""
