"""One number format, one document model and its renderers."""
