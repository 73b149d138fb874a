"""`python -m rhframe` is `rh`."""

from rhframe.cli.main import main

if __name__ == "__main__":
    main()
