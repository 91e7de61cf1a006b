"""The seasonal fishery's page and its views."""
