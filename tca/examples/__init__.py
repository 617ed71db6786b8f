"""The studies that `tca example` prints."""
