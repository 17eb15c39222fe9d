"""The Editor panel: how do I change the model?"""
