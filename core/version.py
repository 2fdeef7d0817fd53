"""The release, which the plugin and the workers of a cluster have to share."""

VERSION = "1.3.0"
