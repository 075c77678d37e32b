# Machine-translated. en.yaml explains the format.
rules:
  set: "(pon|poner|ponga|cambia|cambiar|cambie|ajusta|ajustar|establece|establecer)"
  start: "(pon|poner|ponga|inicia|iniciar|activa|activar|reproduce|reproducir|muestra)"
  stop: "(para|parar|detén|deten|detener|quita|quitar|apaga|apagar|desactiva|desactivar)"
  light: "[el|la|los|las|mi|mis] [(luz|tira) [de|del|de la]] {light}"
  to: "(a|al|en|por)"
sentences:
  - "<set> [el] efecto (de|del|en) <light> <to> {effect}"
  - "<start> [el] efecto {effect} (en|a|al) <light>"
  - "<stop> [el] efecto (de|del|en) <light>"
  - "<set> [la] paleta [de colores] (de|del|en) <light> <to> {palette}"
  - "<start> [la] paleta {palette} (en|a|al) <light>"
fillers: [el, la, los, las, de, del, colores]
answers:
  effect_set: Efecto activado
  effect_stopped: Efecto detenido
  palette_set: Paleta aplicada
  needs_sound: Ese efecto sigue el sonido. Elige una fuente en Sonido, en las opciones de la tira
  unknown_effect: Lo siento, no conozco ningún efecto llamado {name}
  unknown_palette: Lo siento, no conozco ninguna paleta llamada {name}
  unavailable: Lo siento, esa luz no está disponible
  unauthorized: Lo siento, no tienes permiso para controlar esa luz
effects:
  "off": [ninguno, sin efecto, apagado]
  Aurora: [aurora boreal]
  Bass Fire: [fuego de graves, fuego de bajos]
  Beat: [ritmo, pulso]
  Beat Ripples: [ondas al ritmo, anillos al ritmo]
  Blobs: [burbujas, manchas]
  Breathe: [respiración, respirar]
  Candle: [vela, velas]
  Clouds: [nubes]
  Color Loop: [ciclo de colores, bucle de colores]
  Color Waves: [ondas de color, olas de colores]
  Comet: [cometa]
  Confetti: [confeti]
  Dance Floor: [pista de baile, discoteca]
  Embers: [brasas, ascuas]
  Fairy Lights: [guirnalda, guirnalda de luces]
  Fire: [fuego, chimenea]
  Fireworks: [fuegos artificiales]
  Gradient: [degradado]
  Heartbeat: [latido, latidos]
  Lava: [lava, lámpara de lava]
  Level Meter: [vúmetro, medidor de nivel]
  Lightning: [relámpagos, relámpago, tormenta]
  Meteor: [meteoro, estrella fugaz]
  Metronome: [metrónomo]
  Music Flow: [flujo musical]
  Ocean: [océano, mar]
  Pattern: [patrón]
  Plasma: [plasma]
  Rain: [lluvia]
  Rainbow: [arcoíris]
  Ripple: [ondulación, ondas]
  Running Lights: [luces en movimiento]
  Scanner: [escáner]
  Snow: [nieve]
  Sound Bloom: [flor sonora, flor de sonido]
  Sound Waves: [ondas sonoras, ondas de sonido]
  Sparkle: [destellos, chispas]
  Spectrum: [espectro, ecualizador]
  Spiral: [espiral]
  Starfield: [campo de estrellas]
  Stripes: [rayas, franjas]
  Strobe: [estroboscopio, estroboscópico]
  Sunrise: [amanecer, salida del sol]
  Sunset: [atardecer, puesta de sol]
  TV Simulator: [simulador de televisión, simulador de TV, televisión]
  Theater Chase: [marquesina]
  Treble Sparks: [chispas de agudos, chispas sonoras]
  Twinkle: [centelleo]
  Waterfall: [cascada]
  Wipe: [barrido]
palettes:
  Default: [predeterminada, por defecto, defecto]
  Rainbow: [arcoíris]
  Pastel: [pastel]
  Party: [fiesta]
  Neon: [neón]
  Fire: [fuego]
  Embers: [brasas, ascuas]
  Candle: [vela]
  Lava: [lava]
  Sunset: [atardecer, puesta de sol]
  Dawn: [alba, amanecer]
  Ocean: [océano, mar]
  Lagoon: [laguna]
  Ice: [hielo]
  Aurora: [aurora boreal]
  Forest: [bosque]
  Spring: [primavera]
  Autumn: [otoño]
  Desert: [desierto]
  Rose: [rosa]
  Lavender: [lavanda]
  Galaxy: [galaxia]
  Citrus: [cítricos, cítrico]
  Christmas: [Navidad]
  Halloween: [Halloween]
  Vintage: [vintage, retro]
