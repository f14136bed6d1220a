"""The pulse that does best over many possible epidemics."""
