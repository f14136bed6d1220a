"""The science: one subpackage a model. No HTTP, queue or SQL."""
