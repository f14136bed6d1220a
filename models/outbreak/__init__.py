"""An epidemic in a real place, with ages, a vaccine and intensive care, under measures that a government can order."""
