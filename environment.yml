# conda env create -f environment.yml. A test keeps this in step with pyproject.toml.
name: seqloc
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.16
  - filelock>=3.30
  - jinja2>=3.1
  - joblib>=1.4
  - lazy-loader>=0.4
  - matplotlib-base>=3.10
  - numba>=0.61.2
  - numpy>=2.2
  - openpyxl>=3.1
  - pandas>=2.2.2
  - pyamg>=5.3
  - requests>=2.32.2
  - scipy>=1.15
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - urllib3>=2.0.2
  - xlrd>=2.0.1
  - jsonschema>=4.23
  - pyyaml>=6
  - pip
  - pip:
      - snakemake>=9.27,<10 # conda-forge does not have it
      - --editable .
