"""The home, Evidence and Glossary pages."""
