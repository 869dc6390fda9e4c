"""Collects new files from the feeds' folders, SFTP servers and buckets."""

from clearday.pipeline.feeds.poll import Poll, poll_feeds

__all__ = ["Poll", "poll_feeds"]
