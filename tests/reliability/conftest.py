import sys
from pathlib import Path

# For the helpers beside this file.
sys.path.append(str(Path(__file__).parent))
