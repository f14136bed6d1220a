"""The JSON documents that clients send and receive."""
