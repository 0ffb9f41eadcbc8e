site_name: Cavalete
site_description: A reproducible pipeline for the economic regulation of Brazilian water and sewer services
site_dir: build/manual
use_directory_urls: false  # so that the pages open from a folder, with no server
exclude_docs: "*.py"
hooks: [docs/repository_links.py]

theme:
  name: readthedocs
  highlightjs: false  # it would load from the internet
  navigation_depth: 2

extra_css: [manual.css]

markdown_extensions:
  - toc:
      permalink: true
      slugify: !!python/name:markdown.extensions.toc.slugify_unicode  # keeps accents, as GitHub does

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Overview: index.md
  - Tutorial:
      - A town's loss target: tutorial.md
      - A meta de perdas de um município: tutorial.pt-BR.md
  - How-to:
      - Get the files: getting-the-files.md
      - Run a home: operations.md
      - Use Dagster: dagster.md
      - Correct the data: consolidation.md
      - Use the site: site.md
      - Write a technical note: technical-notes.md
      - Study one system's losses: loss-commands.md
      - Review a tariff: tariffs.md
      - Fill in a tariff case in Excel: tariff-form.md
      - Compare and verify releases: releases.md
      - Work in Python: python.md
      - Use several machines: cluster.md
  - Methods:
      - Validation: validation.md
      - SINISA: sinisa.md
      - Data quality: quality.md
      - Indicators: indicators.md
      - Economic losses: losses.md
      - From the level to a target: loss-targets.md
      - Uncertainty of losses: loss-uncertainty.md
      - Savings and deadlines: loss-savings.md
      - Fator X: fator-x.md
      - How firm Fator X is: fator-x-uncertainty.md
      - Productivity: productivity.md
      - DEA: dea.md
      - Ranking: ranking.md
      - ARSAE-MG's review: tariff-arsae-mg.md
      - ARSESP's review: tariff-arsesp.md
      - Tariff design: tariff-design.md
  - Reference:
      - Glossary: glossary.md
      - Languages and names: languages.md
      - Input files: input-files.md
      - Outputs: outputs.md
      - Data dictionary: data-dictionary.md
      - Settings: settings.md
      - Keys of a water system: loss-keys.md
      - Keys of a tariff case: tariff-keys.md
      - Quality rules: quality-rules.md
      - The demo's sample: demo.md
      - Performance: performance.md
      - Architecture: architecture.md
