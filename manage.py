#!/usr/bin/env python
from gearsite.cli import main

if __name__ == "__main__":
    main()
