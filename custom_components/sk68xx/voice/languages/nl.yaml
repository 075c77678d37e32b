# Machine-translated. en.yaml explains the format.
rules:
  set: "(zet|verander|wijzig|schakel)"
  stop: "(stop|beëindig|beeindig)"
  effect: "[het] (effect|lichteffect)"
  of_light: "(van|op|in|voor|bij) [de|het|mijn] {light}[[ ](lamp|licht|strip)]"
  palette: "[het] (palet|pallet|kleurenpalet)"
sentences:
  - "(<set> <effect> <of_light> (op|naar|in)|stel <effect> <of_light> in op) {effect}"
  - "(start|speel|toon|activeer) (<effect> {effect}|het {effect}effect) <of_light> [af]"
  - "<stop> <effect> <of_light>"
  - "(zet|doe|schakel) <effect> <of_light> uit"
  - "(<set> <palette> <of_light> (op|naar|in)|stel <palette> <of_light> in op) {palette}"
fillers: [de, het, een]
answers:
  effect_set: Effect ingesteld
  effect_stopped: Effect gestopt
  palette_set: Palet ingesteld
  needs_sound: Dat effect volgt geluid. Kies een bron onder Geluid in de opties van de strip
  unknown_effect: Sorry, ik ken geen effect met de naam {name}
  unknown_palette: Sorry, ik ken geen palet met de naam {name}
  unavailable: Sorry, die lamp is niet beschikbaar
  unauthorized: Sorry, je mag die lamp niet bedienen
effects:
  "off": [uit, geen, geen effect]
  Aurora: [noorderlicht, poollicht]
  Bass Fire: [basvuur]
  Beat: [ritme, maat]
  Beat Ripples: [ritmeringen, ringen op de maat]
  Blobs: [klodders, bubbels]
  Breathe: [ademen, ademhaling]
  Candle: [kaars, kaarsen, kaarslicht]
  Clouds: [wolken]
  Color Loop: [kleurenlus, kleurwisseling]
  Color Waves: [kleurgolven, kleurengolven]
  Comet: [komeet]
  Confetti: [confetti]
  Dance Floor: [dansvloer, disco]
  Embers: [sintels, gloeiende kolen]
  Fairy Lights: [lichtsnoer, kerstlichtjes]
  Fire: [vuur, haardvuur]
  Fireworks: [vuurwerk]
  Gradient: [kleurverloop, verloop]
  Heartbeat: [hartslag]
  Lava: [lava, lavalamp]
  Level Meter: [niveaumeter, VU-meter]
  Lightning: [bliksem, onweer]
  Meteor: [meteoor, vallende ster]
  Metronome: [metronoom]
  Music Flow: [muziekstroom]
  Ocean: [oceaan, zee]
  Pattern: [patroon]
  Plasma: [plasma]
  Rain: [regen]
  Rainbow: [regenboog]
  Ripple: [rimpeling, rimpelingen]
  Running Lights: [looplicht, looplichten]
  Scanner: [scanner]
  Snow: [sneeuw]
  Sound Bloom: [klankbloem, geluidsbloem]
  Sound Waves: [geluidsgolven]
  Sparkle: [glinstering, glitter]
  Spectrum: [spectrum, equalizer]
  Spiral: [spiraal]
  Starfield: [sterrenveld]
  Stripes: [strepen, zuurstok]
  Strobe: [stroboscoop]
  Sunrise: [zonsopkomst, zonsopgang]
  Sunset: [zonsondergang]
  TV Simulator: [televisiesimulator, televisie]
  Theater Chase: [theaterlooplicht, theaterlicht]
  Treble Sparks: [geluidsvonken, klankvonken]
  Twinkle: [fonkelen, twinkelen]
  Waterfall: [waterval]
  Wipe: [vegen]
palettes:
  Default: [standaard]
  Rainbow: [regenboog]
  Pastel: [pastel]
  Party: [feest]
  Neon: [neon]
  Fire: [vuur]
  Embers: [sintels, gloeiende kolen]
  Candle: [kaars, kaarslicht]
  Lava: [lava]
  Sunset: [zonsondergang]
  Dawn: [dageraad, ochtendgloren]
  Ocean: [oceaan, zee]
  Lagoon: [lagune]
  Ice: [ijs]
  Aurora: [noorderlicht, poollicht]
  Forest: [bos]
  Spring: [lente, voorjaar]
  Autumn: [herfst]
  Desert: [woestijn]
  Rose: [roos, roze]
  Lavender: [lavendel]
  Galaxy: [sterrenstelsel, melkweg]
  Citrus: [citrus]
  Christmas: [kerst, kerstmis]
  Halloween: [Halloween]
  Vintage: [vintage, retro]
