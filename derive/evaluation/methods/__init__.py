"""Numerical methods. They see functions of one number, never trees."""
