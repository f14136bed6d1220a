"""SEIR with interventions.

After Duarte and Kock, "Simulação computacional do Covid-19 por meio do modelo SEIR: efeito do isolamento social".
"""
