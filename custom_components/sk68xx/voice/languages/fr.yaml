# Machine-translated. en.yaml explains the format.
rules:
  set: "(mets|met|mettre|mettez|règle|regle|régler|regler|réglez|change|changer|changez|passe|passer|passez)"
  start: "(mets|met|mettre|mettez|lance|lancer|lancez|démarre|demarre|démarrer|démarrez|joue|jouer|active|activer|activez)"
  stop: "(arrête|arrete|arrêter|arreter|arrêtez|stoppe|stop|coupe|éteins|éteint|eteins|éteindre|désactive|desactive)"
  effect: "(l'effet|l' effet|effet)"
  palette: "[la] palette [de couleurs]"
  the: "[le |la |les |l'|l' |mon |ma |mes ][lumière |lampe |ruban ]"
  in: "(sur|dans|pour)"
  of_light: "((de|du|des|<in>) <the>|d'){light}"
  to: "(sur|en|à|a|au|aux|pour|par)"
sentences:
  - "<set> <effect> <of_light> <to> {effect}"
  - "<start> <effect> {effect} (<in>|au|à) <the>{light}"
  - "<stop> <effect> <of_light>"
  - "<set> <palette> <of_light> <to> {palette}"
  - "<start> [la] palette {palette} (<in>|au|à) <the>{light}"
fillers: [le, la, les, l, de, du, des, d, couleurs]
answers:
  effect_set: Effet activé
  effect_stopped: Effet arrêté
  palette_set: Palette appliquée
  needs_sound: Cet effet suit le son. Choisissez une source sous Son, dans les options du ruban
  unknown_effect: Désolé, je ne connais aucun effet nommé {name}
  unknown_palette: Désolé, je ne connais aucune palette nommée {name}
  unavailable: Désolé, cette lumière est indisponible
  unauthorized: Désolé, vous n'avez pas le droit de contrôler cette lumière
effects:
  "off": [aucun, aucun effet, arrêt]
  Aurora: [aurore boréale, aurore]
  Bass Fire: [feu de basses, feu de basse]
  Beat: [rythme, pulsation]
  Beat Ripples: [ondulations en rythme, ronds en rythme]
  Blobs: [bulles, taches]
  Breathe: [respiration]
  Candle: [bougie, bougies]
  Clouds: [nuages, nuage]
  Color Loop: [boucle de couleurs, boucle de couleur]
  Color Waves: [vagues de couleurs, vagues de couleur, vague de couleur]
  Comet: [comète]
  Confetti: [confettis]
  Dance Floor: [piste de danse, disco]
  Embers: [braises, braise]
  Fairy Lights: [guirlande, guirlande lumineuse]
  Fire: [feu, feu de cheminée]
  Fireworks: [feu d'artifice, feux d'artifice]
  Gradient: [dégradé]
  Heartbeat: [battement de cœur, battements de cœur]
  Lava: [lave, lampe à lave]
  Level Meter: [vumètre, indicateur de niveau]
  Lightning: [éclairs, éclair, orage]
  Meteor: [météore, étoile filante]
  Metronome: [métronome]
  Music Flow: [flux musical]
  Ocean: [océan, mer]
  Pattern: [motif]
  Plasma: [plasma]
  Rain: [pluie]
  Rainbow: [arc-en-ciel]
  Ripple: [ondulation, ondulations, ronds dans l'eau]
  Running Lights: [lumières défilantes, défilement]
  Scanner: [scanner, scanneur]
  Snow: [neige]
  Sound Bloom: [fleur sonore]
  Sound Waves: [ondes sonores, onde sonore]
  Sparkle: [étincelles, étincelle, paillettes]
  Spectrum: [spectre, égaliseur]
  Spiral: [spirale]
  Starfield: [champ d'étoiles, champ d'étoile]
  Stripes: [rayures, sucre d'orge]
  Strobe: [stroboscope]
  Sunrise: [lever de soleil, lever du soleil]
  Sunset: [coucher de soleil, coucher du soleil]
  TV Simulator: [simulateur de télévision, simulateur TV, télévision]
  Theater Chase: [chenillard]
  Treble Sparks: [étincelles sonores, étincelles d'aigus]
  Twinkle: [scintillement]
  Waterfall: [cascade]
  Wipe: [balayage]
palettes:
  Default: [par défaut, défaut]
  Rainbow: [arc-en-ciel]
  Pastel: [pastel]
  Party: [fête]
  Neon: [néon]
  Fire: [feu]
  Embers: [braises, braise]
  Candle: [bougie]
  Lava: [lave]
  Sunset: [coucher de soleil, coucher du soleil]
  Dawn: [aube]
  Ocean: [océan, mer]
  Lagoon: [lagon, lagune]
  Ice: [glace]
  Aurora: [aurore boréale, aurore]
  Forest: [forêt]
  Spring: [printemps]
  Autumn: [automne]
  Desert: [désert]
  Rose: [rose]
  Lavender: [lavande]
  Galaxy: [galaxie]
  Citrus: [agrumes, agrume]
  Christmas: [Noël]
  Halloween: [Halloween]
  Vintage: [vintage, rétro]
