"""Teeth that the hob recuts or leaves unfinished, which no one envelope describes."""
