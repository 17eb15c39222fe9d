"""The Ranges panel: how firm is a number?"""
