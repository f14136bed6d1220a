"""Tables, migrations and one store a resource. All SQL is here."""
