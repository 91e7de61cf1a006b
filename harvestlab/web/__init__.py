"""What the server adds round the pages: its guards, the HTTP API, metrics and logs."""
