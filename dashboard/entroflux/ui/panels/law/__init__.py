"""The Law panel: what decides a flux?"""
