"""Capelin and cod in continuous time, under noise, and plans for capelin's recovery."""
