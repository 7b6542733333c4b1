"""Starts the command line from a checkout: python cli.py --help"""

from gbp2w.cli import main

if __name__ == "__main__":
    main()
