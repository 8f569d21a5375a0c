"""One file per algorithm.

Those that need scipy, shapely, pyproj or matplotlib import them inside `work`, so that the plugin
loads quickly, and loads at all where one is missing.
"""
