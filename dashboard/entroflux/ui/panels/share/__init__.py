"""The Share panel: how do others get this?"""
