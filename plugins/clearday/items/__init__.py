"""An item's life: `review` notes what the data does to it, and `acts` what people do."""
