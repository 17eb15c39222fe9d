"""The Scans panel: what if one thing after another were changed?"""
