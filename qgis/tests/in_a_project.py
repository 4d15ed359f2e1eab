"""usage: in_a_project.py LAYER

Runs an algorithm on two selected lines of a layer, and loads the result as the toolbox does. Prints how many features
it has, its renderer, and whether it is labelled.
"""

import os
import sys

from qgis.core import (QgsApplication, QgsProcessingContext, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback,
                       QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayer)
from qgis.PyQt.QtCore import QSettings

QgsApplication.setOrganizationName("QGIS")
QgsApplication.setApplicationName("QGIS3")
profile = os.path.join(os.environ["QGIS_CUSTOM_CONFIG_PATH"], "profiles", "default")
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
application = QgsApplication([], False, profile)
application.initQgis()
sys.path.append(os.path.join(profile, "python", "plugins"))
plugin = __import__("doap").classFactory(None)
plugin.initProcessing()

lines = QgsProject.instance().addMapLayer(QgsVectorLayer(sys.argv[1], "lines"))
lines.selectByIds([0, 1])
context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
context.setProject(QgsProject.instance())
results, _ = application.processingRegistry().createAlgorithmById("doap:vertices").run(
    {"INPUT": QgsProcessingFeatureSourceDefinition(lines.id(), True), "CONNECTION": "town",
     "OUTPUT": QgsProcessingOutputLayerDefinition("memory:", QgsProject.instance())}, context, feedback, {}, False)
result = context.getMapLayer(results["OUTPUT"])
context.layerToLoadOnCompletionDetails(results["OUTPUT"]).postProcessor().postProcessLayer(result, context, feedback)
print(result.featureCount(), result.renderer().type(), result.labelsEnabled(), flush=True)
os._exit(0)
