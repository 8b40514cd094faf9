"""The steps of ESDU 82026 around the main calculation: design factors, extreme values and the hand method."""
