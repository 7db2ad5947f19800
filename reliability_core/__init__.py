"""Software reliability growth analysis, without a browser."""
