set_effect:
  target: &our_lights
    entity:
      integration: sk68xx
      domain: light
  fields:
    effect:
      example: Fire
      selector: &effect_names
        select:
          custom_value: true
          options:
            - "off"
            - Aurora
            - Bass Fire
            - Beat
            - Beat Ripples
            - Blobs
            - Breathe
            - Candle
            - Clouds
            - Color Loop
            - Color Waves
            - Comet
            - Confetti
            - Dance Floor
            - Embers
            - Fairy Lights
            - Fire
            - Fireworks
            - Gradient
            - Heartbeat
            - Lava
            - Level Meter
            - Lightning
            - Meteor
            - Metronome
            - Music Flow
            - Ocean
            - Pattern
            - Plasma
            - Rain
            - Rainbow
            - Ripple
            - Running Lights
            - Scanner
            - Snow
            - Sound Bloom
            - Sound Waves
            - Sparkle
            - Spectrum
            - Spiral
            - Starfield
            - Stripes
            - Strobe
            - Sunrise
            - Sunset
            - TV Simulator
            - Theater Chase
            - Treble Sparks
            - Twinkle
            - Waterfall
            - Wipe
    speed: &percent
      selector:
        number:
          min: 0
          max: 100
    intensity: *percent
    palette: &palette
      selector:
        select:
          custom_value: true
          options:
            - Default
            - Rainbow
            - Pastel
            - Party
            - Neon
            - Fire
            - Embers
            - Candle
            - Lava
            - Sunset
            - Dawn
            - Ocean
            - Lagoon
            - Ice
            - Aurora
            - Forest
            - Spring
            - Autumn
            - Desert
            - Rose
            - Lavender
            - Galaxy
            - Citrus
            - Christmas
            - Halloween
            - Vintage
    direction:
      selector:
        select:
          translation_key: direction
          mode: dropdown
          options:
            - forward
            - backward
            - up
            - down
            - right
            - left
            - outward
            - inward
            - around
    color: &color
      example: "[255, 136, 0]"
      selector:
        color_rgb:
    # Without a default, the editor shows a black swatch and sends nothing. With one,
    # it starts out ticked in a new action, which the colour must not.
    background:
      example: "[0, 0, 70]"
      default: [0, 0, 0]
      selector:
        color_rgb:
    brightness: &brightness
      selector:
        number:
          min: 1
          max: 255
    brightness_pct: &brightness_pct
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    transition: &transition
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          mode: box
          unit_of_measurement: s

set_pixels:
  target: *our_lights
  fields:
    colors:
      required: true
      example: '["red", "#ff8800", [0, 0, 0, 255]]'
      selector: &colors
        # A box of several lines would run the numbers of a YAML list together.
        text:
          multiple: true
    start:
      default: 0
      selector:
        number:
          min: 0
          max: 8191
          mode: box
    transition: *transition

stop_fade:
  target: *our_lights

get_pixels:
  target: *our_lights

notify:
  target: *our_lights
  fields:
    color: *color
    brightness: *brightness
    brightness_pct: *brightness_pct
    effect:
      example: Fire
      selector:
        select:
          custom_value: true
          # Those that need no sound.
          options:
            - "off"
            - Aurora
            - Blobs
            - Breathe
            - Candle
            - Clouds
            - Color Loop
            - Color Waves
            - Comet
            - Confetti
            - Embers
            - Fairy Lights
            - Fire
            - Fireworks
            - Gradient
            - Heartbeat
            - Lava
            - Lightning
            - Meteor
            - Ocean
            - Pattern
            - Plasma
            - Rain
            - Rainbow
            - Ripple
            - Running Lights
            - Scanner
            - Snow
            - Sparkle
            - Spiral
            - Starfield
            - Stripes
            - Strobe
            - Sunrise
            - Sunset
            - TV Simulator
            - Theater Chase
            - Twinkle
            - Wipe
    text: &text
      example: Doorbell
      selector:
        text:
    duration:
      selector:
        number:
          min: 0
          max: 3600
          step: 0.1
          mode: box
          unit_of_measurement: s

show_progress:
  target: *our_lights
  fields:
    value: &any_number
      selector:
        number:
          step: any
          mode: box
    source:
      selector:
        entity:
          domain: [sensor, number, input_number, counter, timer]
    minimum: *any_number
    maximum: *any_number
    color: *color
    brightness: *brightness
    brightness_pct: *brightness_pct

show_text:
  target: *our_lights
  fields:
    text:
      <<: *text
    source:
      selector:
        entity:
    color: *color
    brightness: *brightness
    brightness_pct: *brightness_pct
    transition: *transition

show_image:
  target: *our_lights
  fields:
    media:
      selector:
        media:
          # The second is the type of a camera that streams.
          accept: [image/*, application/vnd.apple.mpegurl]
    path:
      example: /media/heart.gif
      selector:
        text:
    source:
      selector:
        entity:
          domain: [image, media_player]
    brightness: *brightness
    brightness_pct: *brightness_pct
    transition: *transition

save_preset: &named
  target: *our_lights
  fields:
    name: &name
      required: true
      example: Movie night
      selector:
        text:

rename_preset: &renamed
  target: *our_lights
  fields:
    name: *name
    new_name: *name

delete_preset: *named

save_playlist:
  target: *our_lights
  fields:
    name: *name
    entries:
      required: true
      example: '[{"effect": "Fire"}, {"effect": "Aurora", "duration": 120}]'
      selector:
        object:
          multiple: true
          label_field: effect
          description_field: duration
          translation_key: playlist_entry
          fields:
            effect:
              required: true
              selector: *effect_names
            duration:
              selector: &entry_seconds
                number:
                  min: 1
                  max: 86400
                  mode: box
                  unit_of_measurement: s
            transition: *transition
    duration:
      default: 30
      selector: *entry_seconds
    transition:
      <<: *transition
      default: 1
    shuffle:
      default: false
      selector:
        boolean:
    repeat:
      default: true
      selector:
        boolean:

rename_playlist: *renamed

delete_playlist: *named

save_palette:
  fields:
    name: *name
    colors:
      required: true
      example: '["red", "warm white", "#00d020"]'
      selector: *colors
    blend:
      default: true
      selector:
        boolean:

rename_palette:
  fields:
    name: *name
    new_name: *name

delete_palette:
  fields:
    name: *name

save_effect:
  fields:
    name: &effect_name
      required: true
      example: Northern lights
      selector:
        text:
    formula:
      required: true
      example: hsv(x - t / 8, 1, 1)
      selector:
        text:
          multiline: true
    palette: *palette

delete_effect:
  fields:
    name: *effect_name
