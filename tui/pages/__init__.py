"""What the screen shows, page by page. No page knows of Textual."""
