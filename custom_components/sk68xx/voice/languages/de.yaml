# Machine-translated. en.yaml explains the format.
rules:
  set: "(stell|stelle|setz|setze|schalt|schalte|änder|ändere|wechsle|wechsel)"
  start: "(start|starte|spiel|spiele|zeig|zeige|aktiviere)"
  stop: "(stopp|stoppe|stop|beende|deaktiviere)"
  effect: "[den] (Effekt|Lichteffekt)"
  light: "{light}[s|es|licht|lampe| Licht| Lampe| Streifen]"
  of_light: "((von|an|auf|in|bei|für) [dem|der|den|die|das|meinem|meiner]|vom|am|im|beim|des|der) <light>"
sentences:
  - "<set> (<effect> <of_light>|[den] {light}[ ]Effekt) (auf|zu) {effect}"
  - "<start> (<effect> {effect}|den {effect}effekt) <of_light> [ab|an]"
  - "<stop> (<effect> <of_light>|[den] {light}[ ]Effekt)"
  - "(schalt|schalte|mach|mache) <effect> <of_light> aus"
  - "<set> [die] (Palette|Farbpalette) <of_light> (auf|zu) {palette}"
fillers: [der, die, das, den, dem, ein, um]
answers:
  effect_set: Effekt eingestellt
  effect_stopped: Effekt beendet
  palette_set: Palette eingestellt
  needs_sound: Dieser Effekt folgt dem Ton. Wähle in den Optionen des Streifens unter Ton eine Quelle
  unknown_effect: Entschuldigung, ich kenne keinen Effekt namens {name}
  unknown_palette: Entschuldigung, ich kenne keine Palette namens {name}
  unavailable: Entschuldigung, diese Leuchte ist nicht verfügbar
  unauthorized: Entschuldigung, du darfst diese Leuchte nicht steuern
effects:
  "off": [aus, kein Effekt, keinen]
  Aurora: [Polarlicht, Nordlicht, Polarlichter]
  Bass Fire: [Bassfeuer]
  Beat: [Takt, Rhythmus]
  Beat Ripples: [Taktringe, Ringe im Takt]
  Blobs: [Kleckse, Blasen]
  Breathe: [Atmen, Atem]
  Candle: [Kerze, Kerzen, Kerzenlicht]
  Clouds: [Wolken]
  Color Loop: [Farbwechsel, Farbschleife]
  Color Waves: [Farbwellen]
  Comet: [Komet, Kometen]
  Confetti: [Konfetti]
  Dance Floor: [Tanzfläche, Disco]
  Embers: [Glut]
  Fairy Lights: [Lichterkette, Lichterketten]
  Fire: [Feuer, Kaminfeuer]
  Fireworks: [Feuerwerk, Feuerwerks]
  Gradient: [Farbverlauf, Verlauf]
  Heartbeat: [Herzschlag]
  Lava: [Lava, Lavalampe]
  Level Meter: [Pegelanzeige, Pegel, VU-Meter]
  Lightning: [Gewitter, Blitz, Blitze]
  Meteor: [Meteor, Sternschnuppe]
  Metronome: [Metronom]
  Music Flow: [Musikfluss]
  Ocean: [Ozean, Meer]
  Pattern: [Muster]
  Plasma: [Plasma]
  Rain: [Regen]
  Rainbow: [Regenbogen]
  Ripple: [Wellenringe, Wasserringe]
  Running Lights: [Lauflicht, Lauflichter]
  Scanner: [Scanner]
  Snow: [Schnee]
  Sound Bloom: [Klangblüte, Klangblume]
  Sound Waves: [Schallwellen, Klangwellen]
  Sparkle: [Glitzern, Glitzer]
  Spectrum: [Spektrum, Equalizer]
  Spiral: [Spirale]
  Starfield: [Sternenfeld, Sternenflug]
  Stripes: [Ringel, Zuckerstange, Streifenmuster]
  Strobe: [Stroboskop]
  Sunrise: [Sonnenaufgang, Sonnenaufgangs]
  Sunset: [Sonnenuntergang, Sonnenuntergangs]
  TV Simulator: [Fernsehsimulator, Fernseher]
  Theater Chase: [Theaterlauflicht, Kinolicht]
  Treble Sparks: [Klangfunken, Höhenfunken]
  Twinkle: [Funkeln]
  Waterfall: [Wasserfall]
  Wipe: [Wischen]
palettes:
  Default: [Standard]
  Rainbow: [Regenbogen]
  Pastel: [Pastell]
  Party: [Party]
  Neon: [Neon]
  Fire: [Feuer]
  Embers: [Glut]
  Candle: [Kerze, Kerzenlicht]
  Lava: [Lava]
  Sunset: [Sonnenuntergang]
  Dawn: [Morgenröte, Morgendämmerung]
  Ocean: [Ozean, Meer]
  Lagoon: [Lagune]
  Ice: [Eis]
  Aurora: [Polarlicht, Nordlicht]
  Forest: [Wald]
  Spring: [Frühling]
  Autumn: [Herbst]
  Desert: [Wüste]
  Rose: [Rose, Rosa]
  Lavender: [Lavendel]
  Galaxy: [Galaxie, Galaxis]
  Citrus: [Zitrus]
  Christmas: [Weihnachten]
  Halloween: [Halloween]
  Vintage: [Vintage, Retro]
