"""The desk: pages on which people work the list. `app` makes them; a `Host` serves them."""
