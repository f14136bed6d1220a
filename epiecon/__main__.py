from epiecon.cli import main

main()
