import sys

from faultcast.command import main

sys.exit(main())
