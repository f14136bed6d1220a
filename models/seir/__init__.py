"""SEIR with interventions, after Duarte and Kock."""
