"""The names of the claims files, and of the tables in which their rows are shown."""

MAIN, CHECKS = "claims", "checks"
PAPER_TABLES = {
    "online": ("online",),
    "offline": ("offline",),
    "nonstationary": ("dynamic", "adaptive"),
}
# A further claims file lends its name to a table, so it may have none of these.
RESERVED_NAMES = (*PAPER_TABLES, "ratios", "controls", "extra", "comparison", "bounds", "main")
