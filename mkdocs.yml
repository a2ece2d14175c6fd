# The manual as a site. `python3 run.py docs` builds it, and `python3 run.py docs serve` shows it.
site_name: pygame_retroaudio
site_description: A retro audio engine for pygame-ce
site_dir: build/site
use_directory_urls: false

strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false # it comes from another host; Pygments colours the code instead
  navigation_depth: 3
extra_css: [site.css]
extra_javascript: [site.js]
hooks: [tooling/manual/hooks.py]

markdown_extensions:
  - codehilite: { guess_lang: false, noclasses: true }
  - toc: { permalink: "#" }

plugins:
  - search:
      separator: '\W+' # so that "glide" finds voice.glide(...)
      min_search_length: 2

nav:
  - Start here:
      - Home: index.md
      - installing.md
      - tutorial.md
      - from-pygame-mixer.md
      - demos.md
  - Using it:
      - guide.md
      - music.md
      - mixing.md
      - themes.md
      - cries.md
      - dialogue.md
      - recipes.md
      - editor.md
      - shipping.md
      - troubleshooting.md
  - Kinds of sound:
      - samples.md
      - chip-format.md
      - sfxr.md
      - midi.md
      - modules.md
      - mml.md
  - Reference:
      - glossary.md
      - api.md
      - cli.md
      - theme-format.md
      - json-files.md
      - buzzers.md
      - limits.md
      - performance.md
  - Working on the library:
      - architecture.md
      - releasing.md
