"""SEIRS with a Solow-Swan economy, after A. de Sousa Freitas."""
