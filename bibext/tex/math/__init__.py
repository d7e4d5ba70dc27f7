"""Math: as text where that loses nothing, and else as a formula that is safe to typeset."""
