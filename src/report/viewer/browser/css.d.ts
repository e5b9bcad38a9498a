// The bundler joins the style sheets that the modules import.
declare module "*.css";
