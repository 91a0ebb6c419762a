from gumsym.cli.app import main

main()
