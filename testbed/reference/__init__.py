"""The figures that the models must reach. The tests assert them, and docs/validation.md is made from them."""
