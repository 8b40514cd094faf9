"""Flat-terrain physics, on arrays in SI units.

Heights z are measured from the zero plane. Cases lie along the last axis of every array, so that heights of shape
(heights, 1) or (heights, cases) broadcast against values of shape (cases,).
"""
