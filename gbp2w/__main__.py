from gbp2w.cli import main

main()
