"""STIRM, distancing by one group, after Jesus, Cardoso, Acebal, Lima, Oliveira and Paulino."""
