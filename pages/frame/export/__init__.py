"""What leaves a page: its downloads and its briefing."""
