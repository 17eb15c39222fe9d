"""The Proof panel: why trust these numbers?"""
