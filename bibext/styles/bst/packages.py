OVERRIDES: dict[str, str] = {}
STAND_INS: dict[str, str] = {}
