import sys

from bibext.cli.main import main

sys.exit(main())
