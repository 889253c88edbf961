"""One module for each library, imported alone: HiGHS and OR-Tools clash in a process."""
