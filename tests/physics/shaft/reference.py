from pathlib import Path

import yaml

REFERENCE = yaml.safe_load(Path(__file__).with_name("reference.yaml").read_text())
