"""The presets as inputs, with their names for a form to offer."""

from typing import Annotated

from models.framework.labels import choices, one_of
from models.framework.presets.diseases import DISEASES, DiseaseId
from models.framework.presets.places import PLACES

DiseaseChoice = Annotated[DiseaseId, choices({key: disease.name for key, disease in DISEASES.items()})]
PlaceChoice = Annotated[str, one_of({key: place.name for key, place in PLACES.items()})]
